"""Baseline against experiment."""
