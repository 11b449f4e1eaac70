@problemName sktime_unlabelled
@timestamps false
@univariate true
@equalLength false
@classLabel false
@data
0.1,-2.5,3e-07
4.0,0.3333333333333333,6e+20
7.0,0.0,-9.25
