<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Three rivals">
  <description>
    Three neurons that inhibit one another. The weights are symmetric, so the equations can only descend the
    energy. Built from LM741s with --tau 10u, the amplifiers' lag makes the inhibition ring instead.
  </description>
  <weights>
     0 -2 -2
    -2  0 -2
    -2 -2  0
  </weights>
  <gain>4</gain>
  <v0>0.8 0.7 0.1</v0>
  <t-end>10</t-end>
</network>
