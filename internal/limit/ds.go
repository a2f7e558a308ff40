package limit

// DSPadding bounds, in bytes, the empty space that the layout in the text form
// of an NSBCA or a Super Mario 64 DS BCA may ask for.
const DSPadding = 1 << 20
