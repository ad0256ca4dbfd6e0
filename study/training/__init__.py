"""Lessons, exercises and diagnosis cases, and what the learner has done. None of it touches a study."""
