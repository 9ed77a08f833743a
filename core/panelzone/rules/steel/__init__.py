"""The steel code's seismic checks on bare steel moment frames."""
