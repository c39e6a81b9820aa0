def example():
    pass
