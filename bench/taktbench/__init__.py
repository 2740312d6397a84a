"""Runs Taktbox beside OR-Tools CP-SAT, and repeats the comparisons of the papers."""
