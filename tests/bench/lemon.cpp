// Times LEMON on a DIMACS file: lemon simplex|scaling FILE SECONDS.
// Prints the least cost and the median CPU time, building the solver included.
// If one solve takes over SECONDS, it prints nothing.
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <ctime>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Graph = lemon::SmartDigraph;

// Amounts and costs are 32-bit, LEMON's default and its fastest.
struct Problem {
    Graph graph;
    Graph::ArcMap<int> lower{graph}, upper{graph}, cost{graph};
    Graph::NodeMap<int> supply{graph};
};

template <class Solver> bool solve(const Problem &problem, long long &cost) {
    Solver solver(problem.graph);
    solver.lowerMap(problem.lower).upperMap(problem.upper);
    solver.costMap(problem.cost).supplyMap(problem.supply);
    if (solver.run() != Solver::OPTIMAL) return false;
    cost = solver.template totalCost<long long>();
    return true;
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    Problem problem;
    std::ifstream file(argv[2]);
    lemon::readDimacsMin(file, problem.graph, problem.lower, problem.upper, problem.cost,
                         problem.supply);
    auto method = std::string(argv[1]) == "simplex" ? solve<lemon::NetworkSimplex<Graph>>
                                                    : solve<lemon::CostScaling<Graph>>;
    long long cost = 0;
    std::signal(SIGPROF, [](int) { _exit(0); });
    long microseconds = std::stod(argv[3]) * 1e6;
    itimerval limit{{0, 0}, {microseconds / 1000000, microseconds % 1000000}}, none{};
    setitimer(ITIMER_PROF, &limit, nullptr);
    std::vector<double> seconds;
    for (double total = 0; total < 0.6 && seconds.size() < 15; total += seconds.back()) {
        timespec start, end;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
        if (!method(problem, cost)) return 3;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
        setitimer(ITIMER_PROF, &none, nullptr);
        seconds.push_back(end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9);
    }
    std::sort(seconds.begin(), seconds.end());
    std::cout << "{\"objective\": " << cost << ", \"seconds\": " << seconds[seconds.size() / 2]
              << "}\n";
}
