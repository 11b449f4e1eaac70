@problemName aeon_unlabelled_unequal
@timestamps false
@missing False
@univariate false
@dimension 2
@equalLength false
@targetlabel false
@data
0.1,-2.5,3e-07:8.0,1.0,-8.25:
4.0:5.0:
7.0,0.0:1.1,-1.5:
