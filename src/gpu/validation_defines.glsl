// What the converter defines for each job (see src/gpu/resample.c), so that its shaders can be
// validated by themselves.
#define SOURCE 0
#define TARGET 1
#define ALIGNED 0
#define PARTIAL 0
#define TAPS 6
#define PAGED 1
