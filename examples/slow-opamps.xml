<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Shared inhibition">
  <description>
    Three neurons that inhibit one another and themselves. The weights are symmetric, so the equations can only
    descend the energy. Built from LM741s with --tau 10u, the amplifiers' lag makes the inhibition ring instead.
  </description>
  <weights>
    -2 -2 -2
    -2 -2 -2
    -2 -2 -2
  </weights>
  <gain>4</gain>
  <bias>0.1 0 -0.1</bias>
  <v0>0.8 0.7 0.6</v0>
</network>
