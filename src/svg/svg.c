#include "svg/svg.h"

#include "formats/xml.h"

#include <math.h>
#include <stdarg.h>

const char *const PALETTE[PALETTE_SIZE] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"};

static Colour from_rgb(const unsigned char rgb[3]) {
    Colour colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
    return colour;
}

Colour colour_grey(double share) {
    const unsigned char level = (unsigned char)lround(255 * (1 - fmax(0, fmin(1, share))));
    return from_rgb((unsigned char[]){level, level, level});
}

void colour_signed_rgb(double value, unsigned char rgb[3]) {
    static const double ends[2][3] = {{0, 90, 160}, {200, 85, 0}};
    for (int k = 0; k < 3; k++)
        rgb[k] = (unsigned char)lround(255 + fmin(1, fabs(value)) * (ends[value > 0][k] - 255));
}

Colour colour_signed(double value) {
    unsigned char rgb[3];
    colour_signed_rgb(value, rgb);
    return from_rgb(rgb);
}

void svg_open(FILE *stream, double width, double height, const char *title, const char *attributes) {
    fprintf(stream,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %g %g\" width=\"%g\" height=\"%g\" "
            "role=\"img\" "
            "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"14\" fill=\"" INK "\" aria-label=\"",
            width, height, width, height);
    xml_write_text(stream, title);
    fprintf(stream, "\" %s>\n<rect width=\"%g\" height=\"%g\" fill=\"#fff\"/>\n", attributes, width, height);
}

void svg_close(FILE *stream) {
    fputs("</svg>\n", stream);
}

void svg_text(FILE *stream, double x, double y, Align align, const char *format, ...) {
    static const char *const anchors[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    char text[300];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_make_plain(text);
    fprintf(stream, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y, anchors[align]);
    xml_write_text(stream, text);
    fputs("</text>\n", stream);
}

void svg_line(FILE *stream, double x1, double y1, double x2, double y2, const char *colour) {
    fprintf(stream, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, colour);
}

void base64_write(FILE *stream, const void *data, size_t length) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *bytes = data;
    for (size_t at = 0; at < length; at += 3) {
        unsigned long group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < length ? bytes[at + k] : 0);
        for (size_t k = 0; k < 4; k++)
            putc_unlocked(at + k <= length ? digits[group >> (18 - 6 * k) & 63] : '=', stream);
    }
}
