from prices import total
