//! A program whose plans lead through the states that a claim is about.
