<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Four attractors">
  <description>
    Two separate latches: the state falls into the corner (±1, ±1) of the quadrant that it starts in.
  </description>
  <weights>
    2 0
    0 2
  </weights>
  <transfer>clip</transfer>
  <gain>1</gain>
  <v0>0.1 -0.2</v0>
</network>
