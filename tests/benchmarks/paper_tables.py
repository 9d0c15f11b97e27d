"""The figures of Tables 7 to 10 in Shahrabi et al. (2022), as printed. Customers are numbered from 1."""


def _rows(text):
    return [[int(word) for word in line.split()] for line in text.strip().splitlines()]


# Table 7, by customer and period. Its first half opens Sabzevar with 187; its second half, like Table 4, with 287.
OPENING_STOCK = [100, 420, 130, 370, 145, 280, 190, 187, 80, 364]
DELIVERED = _rows("""
    325 500   0 467   0 527   0 645 173   0 412   0
      0   0   0   0 190   0 429   0 206 459   0 393
    174 500   0 500   0 471   0 591   0 497   0 521
      0   0 204 500   0   0 396   0   0   0   0   0
      0 591   0 452   0 517 347 478 379 397 500 500
      0   0 305   0 293 449   0 614 217 500 454 500
      0 499 409  96 487 165 687 157   0 278   0 468
      0 219   0   0 587   0 204   0 358   0 377   0
    439 299 500 254 297 168 374 128   0 467 481   0
      0   0 361   0   0 247 302   0 298 250 209 314
""")
CLOSING_STOCK = _rows("""
    170   0   0   0   0   0   0   0   0   0   0   0
     48  28  16   9   0   0   0   0   0   0   0   0
     32  29  17   0   0   0   0   0   0   0   0   0
     77  46  12   0   0   0   0   0   0   0   0   0
     87   0   0   0   0   0   0   0   0   0  27   0
     43  25   0   0   0   0   0   0   0  99 174   0
    114   0 160   0   0   0   0   0   0   0   0   0
    112   0   0   0   0   0   0   0   0   0   0   0
      0 142   0   0   0   0   0   0   0   0   0   0
    218 131   0   0   0   0   0   0   0   0   0   0
""")

# Table 8, by period and customer.
VISITS = _rows("""
    1 0 1 0 0 0 0 0 1 0
    1 0 1 0 2 0 1 1 1 0
    0 0 0 1 0 1 1 0 1 1
    1 0 1 1 1 0 1 0 1 0
    0 1 0 0 0 1 1 2 1 0
    2 0 1 0 2 1 1 0 1 1
    0 1 0 1 1 0 2 1 1 1
    2 0 2 0 1 2 1 0 1 0
    1 1 0 0 1 1 0 1 0 1
    0 1 1 0 1 1 1 0 1 1
    1 0 0 0 1 1 0 1 1 1
    0 1 2 0 2 1 1 0 0 1
""")

# Table 9: for each period, each truck's customers in order.
ROUTES = [
    [[int(customer) for customer in route.split("-")] for route in period.split()]
    for period in (
        "1 3-9",
        "1 3 5 7 5-9 8",
        "9 7 4-10 4-6",
        "1 3 4 5 7-9",
        "7 8 9-8 6-2",
        "1 1-3 5 5-9-10 7",
        "2 4 9-8 7 10-7 5-8",
        "5 3 1 6 1-7-6 9-3",
        "5 8 10-1 6-2",
        "2 3 5-10 6 7-10 9",
        "1-10 5 6 8-10 9",
        "2-3 3 5 6 10 7",
    )
]

# Table 10: trucks, sites, periods, cost in millions, freshness.
INSTANCES = [
    (2, 4, 4, 1.0, 7.2),
    (3, 5, 5, 1.7, 10.87),
    (3, 6, 4, 1.5, 10.44),
    (4, 6, 7, 3.0, 16.8),
    (5, 8, 6, 2.5, 17.4),
    (4, 7, 5, 2.1, 14.6),
    (6, 9, 8, 5.8, 22.7),
    (5, 8, 7, 3.9, 18.1),
]
