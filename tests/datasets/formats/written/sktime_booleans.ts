@problemName sktime_booleans
@timestamps false
@univariate true
@equalLength false
@classLabel true run walk
@data
False,False,False:walk
True,False,True:run
True,False,False:walk
