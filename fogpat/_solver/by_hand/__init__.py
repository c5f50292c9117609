"""For changes made by hand: what one would cost, and how to mend the balance afterwards."""
