<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Feed-forward XOR">
  <description>
    Neurons 1 and 2 copy the inputs, 3 is their OR, 4 their AND, and 5 is 3 without 4. The inputs run through
    00, 10, 01 and 11, ten time units each. The weights are asymmetric, so there is no energy to descend.
  </description>
  <weights>
    0 0 0  0 0
    0 0 0  0 0
    2 2 0  0 0
    2 2 0  0 0
    0 0 2 -2 0
  </weights>
  <range>unipolar</range>
  <transfer>tanh</transfer>
  <gain>4</gain>
  <bias>-1 -1 -1 -3 -1</bias>
  <u0>-1</u0>
  <pulses>1:10:20:2, 2:20:40:2, 1:30:40:2</pulses>
  <t-end>40</t-end>
</network>
