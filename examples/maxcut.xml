<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Max-Cut of petersen.txt">
  <transfer>tanh</transfer>
  <gain>1.7</gain>
  <gain-to>25</gain-to>
  <ramp-time>40</ramp-time>
  <u0>random</u0>
  <spread>0.6</spread>
  <t-end>45</t-end>
  <starts>100</starts>
  <recipe kind="maxcut">
    <terms>
    1 2 1
    1 6 1
    2 3 1
    2 7 1
    3 4 1
    3 8 1
    4 5 1
    4 9 1
    1 5 1
    5 10 1
    6 8 1
    7 9 1
    8 10 1
    6 9 1
    7 10 1
    </terms>
  </recipe>
  <weights>
     0 -0.5  0  0 -0.5 -0.5  0  0  0  0
    -0.5  0 -0.5  0  0  0 -0.5  0  0  0
     0 -0.5  0 -0.5  0  0  0 -0.5  0  0
     0  0 -0.5  0 -0.5  0  0  0 -0.5  0
    -0.5  0  0 -0.5  0  0  0  0  0 -0.5
    -0.5  0  0  0  0  0  0 -0.5 -0.5  0
     0 -0.5  0  0  0  0  0  0 -0.5 -0.5
     0  0 -0.5  0  0 -0.5  0  0  0 -0.5
     0  0  0 -0.5  0 -0.5 -0.5  0  0  0
     0  0  0  0 -0.5  0 -0.5 -0.5  0  0
  </weights>
</network>
