<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Three-neuron memory">
  <description>
    The outer product of (1, 1, −1) restores that pattern from a start with one wrong sign.
  </description>
  <weights>
     1  1 -1
     1  1 -1
    -1 -1  1
  </weights>
  <transfer>clip</transfer>
  <gain>1</gain>
  <v0>0.5 -0.5 -0.5</v0>
  <recipe kind="hebb">
    <pattern name="stored">##.</pattern>
  </recipe>
</network>
