// Writes which part a pixel shows, counted from 1 so that 0 is none.
layout(location = 0) flat in uint part;
layout(location = 0) out uint owner;

void main() {
    owner = part + 1;
}
