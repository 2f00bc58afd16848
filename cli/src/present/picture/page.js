// Shows the plan that the slider is on. Each plan is already drawn, so nothing is computed here.
const slider = document.getElementById("slider");
const plans = document.querySelectorAll(".plan");
const marker = document.querySelector(".marker");

function show() {
  const chosen = plans[slider.valueAsNumber];
  plans.forEach((plan) => (plan.hidden = plan !== chosen));
  marker.setAttribute("cx", chosen.dataset.x);
  marker.setAttribute("cy", chosen.dataset.y);
  slider.setAttribute("aria-valuetext", chosen.querySelector("h2").textContent);
}

slider.addEventListener("input", show);
slider.parentElement.hidden = false;
show();
