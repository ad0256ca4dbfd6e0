"""The pages of the Training tab, and the learner's record."""
