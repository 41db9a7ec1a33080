"""Motion laws, and the program that gives a follower's position over one turn, whatever the follower."""
