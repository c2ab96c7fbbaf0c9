<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Forget, integrate, latch">
  <description>
    Three separate neurons, each connected to itself, get the same two pulses (after Fee's lectures at MIT).
    With a self-connection below 1 a neuron forgets, at 1 it integrates, and at 2 it latches.
  </description>
  <weights>
    0.5 0 0
    0   1 0
    0   0 2
  </weights>
  <transfer>clip</transfer>
  <gain>1</gain>
  <v0>0 0 0.01</v0>
  <pulses>all:1:2:0.3, all:6:7:0.3</pulses>
  <t-end>20</t-end>
</network>
