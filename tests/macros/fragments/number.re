[0-9]+ # a number
