def compose(subject):
    return "Subject: " + subject
