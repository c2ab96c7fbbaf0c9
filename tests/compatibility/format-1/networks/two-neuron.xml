<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Two neurons">
  <description>
    The flip-flop of Hopfield's 1984 paper: two neurons that excite each other.
    It has two memories, V = ±(0.573, 0.573), and falls into the negative one from this start.
  </description>
  <weights>
    0 1
    1 0
  </weights>
  <gain>1.4</gain>
  <v0>0.2 -0.5</v0>
</network>
