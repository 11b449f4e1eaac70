@problemName sktime_empty_gaps
@timestamps false
@univariate true
@equalLength false
@classLabel true a b
@data
,-2.5,3e-07:
4.0,,6e+20:
7.0,0.0,:
