"""The user's document: what it holds, its file, importing field files, and running a fleet."""
