"""The 66 kinematic quantities of one leg (Kosesoy and Oz 2021), from seven markers."""
