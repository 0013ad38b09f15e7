"""For teaching: a guided lesson, the paper's figures, a model's equations, exercises and the manual."""
