"""What each item of a body is made of: by its names, by its shape, and by what it lies in or round."""
