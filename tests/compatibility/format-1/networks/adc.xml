<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="4-bit triangular converter">
  <gain>10</gain>
  <range>unipolar</range>
  <bias>-0.5 -3 -14 -60</bias>
  <input>10</input>
  <input-weights>1 2 4 8</input-weights>
  <u0>0</u0>
  <t-end>25</t-end>
  <recipe kind="adc">
  </recipe>
  <weights>
     0 -2 -4 -8
     0  0 -8 -16
     0  0  0 -32
     0  0  0  0
  </weights>
</network>
