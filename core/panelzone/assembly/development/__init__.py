"""What holds each longitudinal bar: the concrete round its ends, and its heads and couplers."""
