@problemName aeon_symbols
@timestamps false
@missing False
@univariate true
@equalLength true
@seriesLength 3
@classLabel true # ? NaN
@data
0.1,-2.5,3e-07:?
4.0,0.3333333333333333,6e+20:#
7.0,0.0,-9.25:NaN
