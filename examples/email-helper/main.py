from urllib.request import Request

print(Request)
