//! A model in another form.
