<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="QUBO of choose-two.qubo">
  <transfer>tanh</transfer>
  <gain>1</gain>
  <range>unipolar</range>
  <bias>2.5005 2.8339 2.3338 2.6672 2.1671</bias>
  <gain-to>25</gain-to>
  <ramp-time>40</ramp-time>
  <u0>random</u0>
  <spread>0.6</spread>
  <t-end>45</t-end>
  <starts>100</starts>
  <recipe kind="qubo">
    <terms>
    1 1 -15
    1 2 12
    1 3 12
    1 4 12
    1 5 12
    2 2 -17
    2 3 12
    2 4 12
    2 5 12
    3 3 -14
    3 4 12
    3 5 12
    4 4 -16
    4 5 12
    5 5 -13
    </terms>
  </recipe>
  <weights>
     0 -2.0004 -2.0004 -2.0004 -2.0004
    -2.0004  0 -2.0004 -2.0004 -2.0004
    -2.0004 -2.0004  0 -2.0004 -2.0004
    -2.0004 -2.0004 -2.0004  0 -2.0004
    -2.0004 -2.0004 -2.0004 -2.0004  0
  </weights>
</network>
