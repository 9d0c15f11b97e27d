"""How exposed a plan is: the confidence that it achieves, the method's interval, and a stress test."""
