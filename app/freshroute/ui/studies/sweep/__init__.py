"""What if one input were different?"""
