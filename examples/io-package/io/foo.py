def read():
    return "data"
