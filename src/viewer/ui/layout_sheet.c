/* Changing how the current file is read: its layout, span, lens and eye. */
#include <math.h>

#include "viewer/ui/panels.h"

static const double phone_lens = 65;

/* The flags as they stand, with what was found about the eyes made firm, since a layout that is
 * given would stop it from being found again. */
static placement_flags firm_flags(const app *a) {
    placement_flags flags = *stage_flags(&a->stage);
    if (!flags.has_stereo && a->facts.place.stereo) {
        flags.has_stereo = true;
        flags.stereo = a->facts.place.stereo;
    }
    flags.eye = flags.stereo && flags.eye == EYE_UNSTATED ? EYE_LEFT : flags.eye;
    return flags;
}

/* An equirect with square pixels, as far as the poles allow, that stays where its middle is. */
static qx_span span_across(const qx_geometry *now, qx_layout layout, double width) {
    const bool has_span = now->layout == layout && now->span.width > 0;
    const double lon = has_span ? now->span.west + now->span.width / 2 : 0;
    if (layout == QX_LAYOUT_CYLINDRICAL)
        return (qx_span){lon - width / 2, 0, width, 0};
    const double height = fmin(width * now->height / fmax(qx_display_width(now), 1), 180);
    const double lat = has_span ? now->span.north - now->span.height / 2 : 0;
    return (qx_span){lon - width / 2, fmin(fmax(lat + height / 2, height - 90), 90), width, height};
}

static void set_layout(const qx_geometry *now, qx_layout layout, placement_flags *flags) {
    *flags = (placement_flags){true,
                               layout,
                               .no_level = flags->no_level,
                               .has_stereo = flags->has_stereo,
                               .stereo = flags->stereo,
                               .eye = flags->eye};
    if (layout == QX_LAYOUT_RECTILINEAR)
        flags->fov = phone_lens;
    if (layout == QX_LAYOUT_CYLINDRICAL)
        flags->span =
            span_across(now, layout, now->width ? fmax(likely_sweep_width(now), 10) : 360);
}

/* With no picture its size is not known, and anything may be tried. */
static bool is_offered(const qx_geometry *now, qx_layout layout) {
    const qx_geometry tried = {layout, now->width, now->height, .pixel_aspect = now->pixel_aspect};
    const bool has_six_files = now->layout == QX_LAYOUT_CUBE_FACES;
    return qx_layout_info(layout)->from_dir && (layout == QX_LAYOUT_CUBE_FACES) == has_six_files &&
           (now->width == 0 || qx_shape_fits(&tried));
}

static bool layout_row(const app *a, placement_flags *flags) {
    const toolkit *kit = a->ui.kit;
    const qx_geometry *now = &a->facts.place.geometry;
    const bool is_flat = flags->flat || (!flags->has_layout && is_flat_picture(now));
    const qx_layout layout = flags->has_layout ? flags->layout : now->layout;
    const bool is_known = flags->has_layout || now->width > 0;
    if (!sheet_choice(a, "Layout",
                      is_flat    ? "Flat photo"
                      : is_known ? layout_label(layout)
                                 : "Unknown"))
        return false;
    bool changed =
        now->layout != QX_LAYOUT_CUBE_FACES && kit->item("Flat photo", NULL, is_flat ? LOOK_ON : 0);
    if (changed) {
        set_layout(now, QX_LAYOUT_EQUIRECT, flags);
        flags->has_layout = false;
        flags->flat = true;
    }
    for (int i = 0; i < QX_LAYOUT_COUNT; i++) {
        const qx_layout each = (qx_layout)i;
        if (is_offered(now, each) &&
            kit->item(layout_label(each), NULL,
                      is_known && !is_flat && each == layout ? LOOK_ON : 0)) {
            set_layout(now, each, flags);
            changed = true;
        }
    }
    kit->end_menu();
    return changed;
}

static bool degrees_row(const app *a, const char *label, double *degrees, double low, double high) {
    char text[32];
    snprintf(text, sizeof text, "%.0f° across", *degrees);
    double share = (*degrees - low) / (high - low);
    int step = 0;
    const double before = *degrees;
    if (sheet_slider(a, label, text, &share, &step))
        *degrees = fmin(fmax(round(step ? before + step : low + share * (high - low)), low), high);
    return *degrees != before;
}

static bool field_row(const app *a, placement_flags *flags) {
    const qx_geometry *now = &a->facts.place.geometry;
    const qx_layout layout = flags->has_layout ? flags->layout : now->layout;
    const qx_layout_class *info = qx_layout_info(layout);
    if (now->width == 0 || flags->flat || (!flags->has_layout && is_flat_picture(now)))
        return false;
    if (layout == QX_LAYOUT_EQUIRECT || layout == QX_LAYOUT_CYLINDRICAL) {
        double width = flags->span.width > 0 ? flags->span.width : qx_effective_span(now).width;
        if (!degrees_row(a, "Span", &width, 10, 360))
            return false;
        set_layout(now, layout, flags);
        flags->span = span_across(now, layout, width);
        return true;
    }
    if (info->default_fov == 0 || info->narrowest_fov == info->widest_fov)
        return false;
    double fov = flags->fov > 0          ? flags->fov
                 : now->layout == layout ? qx_field_of_view(now)
                                         : info->default_fov;
    if (!degrees_row(a, "Lens", &fov, fmax(info->narrowest_fov, 5),
                     info->is_disc ? info->widest_fov : 170))
        return false;
    set_layout(now, layout, flags);
    flags->fov = fov;
    return true;
}

/* Returns the index that was chosen, or -1. */
static int names_row(const app *a, const char *label, const char *const *names, int count,
                     int current) {
    int chosen = -1;
    if (!sheet_choice(a, label, names[current]))
        return -1;
    for (int i = 0; i < count; i++)
        chosen = a->ui.kit->item(names[i], NULL, i == current ? LOOK_ON : 0) ? i : chosen;
    a->ui.kit->end_menu();
    return chosen;
}

static bool eye_rows(const app *a, placement_flags *flags) {
    static const char *const packings[] = {[STEREO_MONO] = "One picture",
                                           [STEREO_TOP_BOTTOM] = "Top and bottom",
                                           [STEREO_SIDE_BY_SIDE] = "Side by side"};
    static const char *const eyes[] = {"Left", "Right"};
    const int packing = names_row(a, "Stereo", packings, 3, (int)flags->stereo);
    /* Each eye now has another shape, and its layout is found anew. */
    if (packing >= 0)
        *flags = (placement_flags){.no_level = flags->no_level,
                                   .has_stereo = true,
                                   .stereo = (stereo_packing)packing,
                                   .eye = packing ? EYE_LEFT : EYE_UNSTATED};
    const int eye = flags->stereo ? names_row(a, "Eye", eyes, 2, flags->eye == EYE_RIGHT) : -1;
    if (eye >= 0)
        flags->eye = eye ? EYE_RIGHT : EYE_LEFT;
    return packing >= 0 || eye >= 0;
}

void layout_sheet(app *a) {
    if (!command_is_possible(a, ACTION_LAYOUT)) {
        sheet_remark(a, "This file cannot be read again.");
        return;
    }
    placement_flags flags = firm_flags(a);
    bool changed = layout_row(a, &flags);
    changed |= field_row(a, &flags);
    changed |= eye_rows(a, &flags);
    if (a->ui.kit->button("As it was found", NULL, NULL, a->stage.has_choice ? 0 : LOOK_DISABLED))
        browsing_choose(a, NULL);
    else if (changed)
        browsing_choose(a, &flags);
}
