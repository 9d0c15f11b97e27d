"""What-if studies: sweeps over one input, and the usual practice that a plan is measured against."""
