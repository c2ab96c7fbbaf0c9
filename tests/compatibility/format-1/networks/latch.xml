<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Winner takes all">
  <description>
    Two neurons that inhibit each other hold one bit. A pulse into the loser flips it.
  </description>
  <weights>
     0 -2
    -2  0
  </weights>
  <transfer>clip</transfer>
  <gain>1</gain>
  <v0>0.3 -0.3</v0>
  <pulses>2:5:8:6, 1:15:18:6</pulses>
  <t-end>25</t-end>
</network>
