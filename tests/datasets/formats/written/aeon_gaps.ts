@problemName aeon_gaps
@timestamps false
@missing True
@univariate false
@dimension 2
@equalLength true
@seriesLength 3
@classLabel true run walk
@data
NaN,-2.5,3e-07:NaN,1.0,-8.25:walk
4.0,NaN,6e+20:5.0,NaN,6e+20:run
7.0,0.0,NaN:1.1,-1.5,NaN:walk
