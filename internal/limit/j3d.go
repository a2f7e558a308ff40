package limit

// J3DPadding bounds, in bytes, the empty space that the layout of a BCK or BCA
// file may ask for. Past it the file is packed afresh.
const J3DPadding = 1 << 20
