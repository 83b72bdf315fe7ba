HANDLERS = []

if __name__ == "__main__":
    import plugin

    print(HANDLERS)
