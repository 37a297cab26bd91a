/* The desktop's own file dialog: the XDG portal's, or else zenity's. It runs beside the window. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct chooser chooser;

typedef enum chooser_kind {
    CHOOSE_FILES,
    CHOOSE_FOLDER,
    CHOOSE_NEW_FILE /* the dialog asks before it names a file that exists */
} chooser_kind;

typedef struct chooser_request {
    chooser_kind kind;
    const char *title;
    const char *folder; /* to start in, from the root */
    const char *name;   /* to offer for a new file */
    /* Called from another thread once there is an answer. */
    void (*wake)(void *context);
    void *context;
} chooser_request;

typedef enum chooser_state {
    CHOOSER_OPEN,
    CHOOSER_ANSWERED,
    CHOOSER_ABSENT /* this desktop has no dialog */
} chooser_state;

typedef struct chooser_answer {
    chooser_state state;
    const char *const *paths; /* the chooser's own */
    int count;                /* 0 if it was cancelled */
} chooser_answer;

chooser *chooser_start(const chooser_request *request);
chooser_answer chooser_poll(chooser *c);

/* Closes the dialog if it is still open. */
void chooser_stop(chooser *c);

#ifdef __cplusplus
}
#endif
