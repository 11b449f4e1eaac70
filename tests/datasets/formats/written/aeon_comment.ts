# @data, then 1,2:a. @data, then 1,2:a. @data, then 1,2:a. @data, then
# 1,2:a. @data, then 1,2:a. @data, then 1,2:a.
@problemName aeon_comment
@timestamps false
@missing False
@univariate true
@equalLength true
@seriesLength 3
@classLabel true run walk
@data
0.1,-2.5,3e-07:walk
4.0,0.3333333333333333,6e+20:run
7.0,0.0,-9.25:walk
