@problemName sktime_question_marks
@timestamps false
@univariate false
@equalLength false
@classLabel true a b
@data
?,-2.5,3e-07:?,1.0,-8.25:?
4.0,?,6e+20:5.0,?,6e+20:?
7.0,0.0,?:1.1,-1.5,?:?
