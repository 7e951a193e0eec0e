"""How a formula behaves near an end of its range, with proved error bounds: for limits, signs and tails."""
