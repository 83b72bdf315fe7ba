from main import HANDLERS

HANDLERS.append("csv")
