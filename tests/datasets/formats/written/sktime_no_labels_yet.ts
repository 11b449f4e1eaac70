@problemName sktime_no_labels_yet
@timestamps false
@univariate false
@equalLength false
@classLabel true a b
@data
0.1,-2.5,3e-07:8.0,1.0,-8.25:NaN
4.0,0.3333333333333333,6e+20:5.0,1.3333333333333333,6e+20:NaN
7.0,0.0,-9.25:1.1,-1.5,1.0000003:NaN
