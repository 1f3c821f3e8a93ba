"""Profiles: the faults of each line, function and object. The kernel counts, in kernel/profile/."""
