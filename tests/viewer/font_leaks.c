/* For sanitized builds. Fontconfig keeps its configuration behind offsets, which the leak checker
 * cannot follow. */
const char *__lsan_default_suppressions(void);
__attribute__((weak, visibility("default"))) const char *__lsan_default_suppressions(void) {
    return "leak:libfontconfig\n";
}
