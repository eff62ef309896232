// The first layer needs only the ordinary depth test.
#include "common/view.glsl"
#include "styles/blueprint/layer.glsl"

void main() {
    write_layer(depth_slope());
}
