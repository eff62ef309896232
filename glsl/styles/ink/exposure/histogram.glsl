// How much of the page has each darkness. Define ACCESS as `readonly`, or as nothing, first.
const uint BINS = 128;
// The darkness of the last bin.
const float DARKEST = 1.6;

layout(binding = 9) ACCESS buffer Histogram {
    uint histogram[];
};
