"""Savings from two runs: accounting, Theorem 1 and e = βγ."""
