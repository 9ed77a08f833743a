"""What lies round the steel of finished segments: splices, bases, transitions, battens and braces."""
