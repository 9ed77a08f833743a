"""Limits on the strength of concrete, in kgf/cm² (RC 19.2.1)."""

LEAST_FC = 210
LEAST_SEISMIC_FC = 280
GREATEST_LIGHTWEIGHT_FC = 350  # in a moment frame, without tests
