@problemName sktime_words
@timestamps false
@univariate true
@equalLength false
@classLabel true run walk
@data
0.1,-2.5,3e-07:walk
4.0,0.3333333333333333,6e+20:run
7.0,0.0,-9.25:walk
