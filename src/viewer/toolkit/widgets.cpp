// toolkit.h on Dear ImGui. That lays the widgets out and follows the pointer, but cannot shape
// text, so each has an empty label, and a stamp is drawn over it.
#include <glad/gl.h>
#include <imgui.h>

#include <backends/imgui_impl_opengl3.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <string>
#include <vector>

#include "quincunx.h"
#include "viewer/toolkit/lettering.h"
#include "viewer/toolkit/stamps.h"
#include "viewer/toolkit/toolkit.h"

namespace {

constexpr float font_size = 13, line_height = 18, item_height = 20, icon_side = 20;

struct {
    float scale;
    double time;
    bool closes_menus, will_close_menus;
    std::string widgets, layout, last_layout;
    std::vector<void (*)()> menu_ends;
} now;

float px(float points) {
    return std::round(points * now.scale);
}

ImVec4 white(float alpha) {
    return {1, 1, 1, alpha};
}

ImVec4 accent(float alpha) {
    return {0.29f, 0.62f, 0.91f, alpha};
}

void set_style() {
    ImGuiStyle &style = ImGui::GetStyle();
    style = ImGuiStyle();
    style.WindowPadding = {px(PANEL_PADDING), px(PANEL_PADDING)};
    style.ItemSpacing = {px(WIDGET_GAP), px(WIDGET_GAP)};
    style.FramePadding = {px(8), (px(BUTTON_SIDE) - px(item_height)) / 2};
    style.WindowRounding = style.PopupRounding = px(8);
    style.FrameRounding = style.GrabRounding = style.ChildRounding = px(5);
    style.WindowBorderSize = style.PopupBorderSize = 0;
    style.WindowMinSize = {1, 1};
    style.GrabMinSize = px(4);
    style.ScrollbarSize = px(10);
    style.DisabledAlpha = 0.35f;
    ImVec4 *colour = style.Colors;
    colour[ImGuiCol_WindowBg] = {0.06f, 0.06f, 0.07f, 0.84f};
    colour[ImGuiCol_PopupBg] = {0.11f, 0.11f, 0.13f, 1};
    colour[ImGuiCol_ScrollbarBg] = white(0);
    colour[ImGuiCol_ChildBg] = white(0.04f);
    colour[ImGuiCol_Button] = colour[ImGuiCol_FrameBg] = colour[ImGuiCol_Separator] = white(0.1f);
    colour[ImGuiCol_Header] = white(0.1f);
    for (const int lit : {ImGuiCol_ButtonHovered, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive,
                          ImGuiCol_HeaderHovered})
        colour[lit] = white(0.18f);
    colour[ImGuiCol_ButtonActive] = colour[ImGuiCol_HeaderActive] = accent(0.7f);
    colour[ImGuiCol_SliderGrab] = colour[ImGuiCol_SliderGrabActive] = white(0);
    // The built-in font draws nothing, but its size sets that of rows and arrows.
    ImGuiIO &io = ImGui::GetIO();
    io.FontGlobalScale = px(item_height) / io.Fonts->Fonts[0]->FontSize;
}

bool start(void (*(*find_gl_function)(const char *name))()) {
    if (!gladLoadGL(find_gl_function))
        return false;
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = ImGui::GetIO().LogFilename = nullptr;
    if (ImGui_ImplOpenGL3_Init("#version 330 core")) {
        ImGui_ImplOpenGL3_NewFrame();
        return true;
    }
    ImGui::DestroyContext();
    return false;
}

void stop() {
    free_stamps();
    ImGui_ImplOpenGL3_Shutdown();
    ImGui::DestroyContext();
    lettering_stop();
}

void begin(const toolkit_input *input) {
    ImGuiIO &io = ImGui::GetIO();
    io.DisplaySize = {float(input->width), float(input->height)};
    io.DeltaTime = float(std::clamp(input->now - now.time, 1e-6, 0.1));
    io.MousePos = input->has_pointer ? ImVec2(input->x, input->y) : ImVec2(-FLT_MAX, -FLT_MAX);
    io.MouseDown[0] = input->left;
    io.MouseDown[1] = input->right;
    io.MouseWheel = input->wheel;
    now.time = input->now;
    if (now.scale != input->scale) {
        now.scale = input->scale;
        set_style();
    }
    now.closes_menus = now.will_close_menus;
    now.will_close_menus = false;
    now.last_layout.swap(now.layout);
    now.layout.clear();
    now.widgets.clear();
    sweep_stamps();
    ImGui::NewFrame();
}

void list_widget(const char *kind, ImVec2 at, const std::string &label) {
    now.widgets += std::string(kind) + " " + std::to_string(int(at.x)) + " " +
                   std::to_string(int(at.y)) + " " + label + "\n";
}

toolkit_state end() {
    if (ImGui::IsMousePosValid())
        list_widget("pointer", ImGui::GetMousePos(), "");
    const bool has_menu = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    ImGui::Render();
    return {now.layout == now.last_layout, ImGui::GetIO().WantCaptureMouse, has_menu,
            now.widgets.c_str()};
}

void draw() {
    if (ImGui::GetDrawData()->TotalVtxCount > 0)
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

struct box {
    ImVec2 low, high;
};

void note_layout(box area) {
    now.layout.append(reinterpret_cast<const char *>(&area), sizeof area);
}

// Lists a widget, if its middle is in sight.
box note(const char *label, box area, const char *kind = "control") {
    const ImVec2 middle{(area.low.x + area.high.x) / 2, (area.low.y + area.high.y) / 2};
    note_layout(area);
    if (ImGui::IsRectVisible(middle, middle)) {
        std::string line = label;
        std::replace(line.begin(), line.end(), '\n', ' ');
        list_widget(kind, middle, line);
    }
    return area;
}

box note(const char *label) {
    return note(label, {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()});
}

stamp line_of(const char *text, float max_width = 4096) {
    return text_stamp(text, font_size * now.scale, max_width, true);
}

// Half way down the box, and `across` of the way along it.
void put(const stamp &what, box area, float across, int look = 0,
         ImDrawList *onto = ImGui::GetWindowDrawList()) {
    const ImVec2 at{std::floor(area.low.x + across * (area.high.x - area.low.x - what.size.x)),
                    std::floor((area.low.y + area.high.y - what.size.y) / 2)};
    onto->AddImage(what.texture, at, {at.x + what.size.x, at.y + what.size.y}, {0, 0}, {1, 1},
                   ImGui::GetColorU32(white(look & LOOK_DIM ? 0.62f : 0.95f)));
}

box inset(box area, float left, float right) {
    return {{area.low.x + px(left), area.low.y}, {area.high.x - px(right), area.high.y}};
}

void begin_panel(panel_spec spec) {
    ImGui::SetNextWindowPos({px(spec.x), px(spec.y)}, 0, {spec.pivot_x, spec.pivot_y});
    ImGui::SetNextWindowSizeConstraints(
        {0, 0}, {FLT_MAX, spec.max_height > 0 ? px(spec.max_height) : FLT_MAX});
    ImGui::PushStyleVar(ImGuiStyleVar_Alpha, std::max(1 - spec.faded, 0.01f));
    ImGui::Begin(spec.name, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoNav |
                     (spec.max_height > 0 ? 0
                                          : ImGuiWindowFlags_NoFocusOnAppearing |
                                                ImGuiWindowFlags_NoBringToFrontOnFocus) |
                     (spec.passive || spec.max_height <= 0 ? ImGuiWindowFlags_NoScrollbar : 0) |
                     (spec.passive ? ImGuiWindowFlags_NoInputs : 0));
}

extent end_panel() {
    const ImVec2 size = ImGui::GetWindowSize();
    note_layout({ImGui::GetWindowPos(), size});
    ImGui::End();
    ImGui::PopStyleVar();
    return {size.x / now.scale, size.y / now.scale};
}

void place_text(const char *text, const stamp &words, float height, int look) {
    ImGui::Dummy({words.size.x + px(8), height});
    put(words, note(text, {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}, "text"), 0.5f, look);
}

void text(const char *text, float max_width, int look) {
    const stamp words =
        text_stamp(text, font_size * now.scale, px(max_width - 8), look & LOOK_ONE_LINE);
    place_text(text, words, std::max(words.size.y, px(line_height - WIDGET_GAP)), look);
}

void caption(const char *text, int look) {
    place_text(text, line_of(text), px(BUTTON_SIDE), look);
}

void tip(const char *label, const char *keys) {
    if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsMouseDown(0))
        return;
    const box of{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    const stamp name = line_of(label, screen.x * 0.7f), hint = line_of(keys ? keys : "");
    const ImVec2 size{name.size.x + (keys && *keys ? hint.size.x + px(10) : 0) + px(16), px(26)};
    const float x =
        std::max(std::min((of.low.x + of.high.x - size.x) / 2, screen.x - size.x), 0.0f);
    const float y = of.low.y > screen.y / 2 ? of.low.y - size.y - px(10) : of.high.y + px(10);
    ImDrawList *top = ImGui::GetForegroundDrawList();
    const ImVec4 ground = ImGui::GetStyleColorVec4(ImGuiCol_PopupBg);
    top->AddRectFilled({x, y}, {x + size.x, y + size.y}, ImGui::ColorConvertFloat4ToU32(ground),
                       px(5));
    const box inside = inset({{x, y}, {x + size.x, y + size.y}}, 8, 8);
    put(name, inside, 0, 0, top);
    put(hint, inside, 1, LOOK_DIM, top);
}

bool button(const char *label, const char *icon, const char *keys, int look) {
    const stamp face = icon ? icon_stamp(icon, px(icon_side)) : line_of(label);
    ImGui::PushID(label);
    ImGui::BeginDisabled(look & LOOK_DISABLED);
    ImGui::PushButtonRepeat(look & LOOK_REPEATS);
    ImGui::PushStyleColor(ImGuiCol_Button, look & LOOK_ON ? accent(0.55f) : white(icon ? 0 : 0.1f));
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, look & LOOK_ON ? accent(0.7f) : white(0.18f));
    const bool pressed = ImGui::Button("", {icon ? px(BUTTON_SIDE) : face.size.x + px(20),
                                            px(look & LOOK_TALL ? TILE_HEIGHT : BUTTON_SIDE)});
    put(face, note(label), 0.5f);
    ImGui::PopStyleColor(2);
    ImGui::PopButtonRepeat();
    ImGui::EndDisabled();
    ImGui::PopID();
    if (icon)
        tip(label, keys);
    return pressed;
}

// The caller may round the share, and ImGui would then report a change in every pass.
bool slider(const char *label, const char *shown, double *share, float width) {
    float value = std::clamp(float(*share), 0.0f, 1.0f);
    ImGui::PushID(label);
    ImGui::SetNextItemWidth(px(width));
    const bool differs = ImGui::SliderFloat(
        "", &value, 0, 1, "", ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat);
    const bool moved = differs && (ImGui::IsItemActivated() || ImGui::GetIO().MouseDelta.x != 0);
    // It fills from the left, since a handle would hide the words.
    const box area = note(label);
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->PushClipRect(area.low, {area.low.x + value * px(width), area.high.y}, true);
    list->AddRectFilled(area.low, area.high, ImGui::GetColorU32(accent(0.5f)), px(5));
    list->PopClipRect();
    put(line_of(shown, px(width)), note(shown, area, "text"), 0.5f);
    ImGui::PopID();
    if (moved)
        *share = value;
    return moved;
}

bool tile(const char *label, unsigned texture, int look) {
    ImGui::PushID(int(ImGui::GetCursorPosX()));
    const bool pressed = ImGui::Button("", {px(TILE_WIDTH), px(TILE_HEIGHT)});
    const box area = note(label);
    ImDrawList *list = ImGui::GetWindowDrawList();
    if (texture)
        list->AddImageRounded(texture_id(texture), area.low, area.high, {0, 0}, {1, 1},
                              ImGui::GetColorU32(white(1)), px(5));
    else
        put(line_of(label, px(TILE_WIDTH - 8)), area, 0.5f, LOOK_DIM);
    if (look & LOOK_ON || ImGui::IsItemHovered())
        list->AddRect(area.low, area.high,
                      ImGui::GetColorU32(look & LOOK_ON ? accent(1) : white(0.7f)), px(5), 0,
                      px(2));
    ImGui::PopID();
    tip(label, nullptr);
    return pressed;
}

// The view points up the screen, and the mark goes round it.
bool compass(const char *label, const char *mark, double bearing, double field) {
    const float radius = px(24), degree = 3.14159265f / 180, up = -90 * degree;
    const bool pressed = ImGui::InvisibleButton(label, {2 * radius, 2 * radius});
    const box area = note(label);
    const ImVec2 centre{area.low.x + radius, area.low.y + radius};
    const float half = float(std::clamp(field, 6.0, 170.0)) / 2 * degree;
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->PathLineTo(centre);
    list->PathArcTo(centre, radius - px(1), up - half, up + half);
    list->PathFillConvex(ImGui::GetColorU32(accent(0.55f)));
    list->AddCircle(centre, radius - px(1),
                    ImGui::GetColorU32(white(ImGui::IsItemHovered() ? 0.9f : 0.4f)), 0, px(1));
    const float angle = up - float(bearing) * degree, reach = radius - px(9);
    const ImVec2 at{centre.x + reach * std::cos(angle), centre.y + reach * std::sin(angle)};
    put(line_of(mark), {at, at}, 0.5f);
    tip(label, nullptr);
    return pressed;
}

bool enter_menu(bool is_open, void (*finish)()) {
    if (is_open) {
        now.menu_ends.push_back(finish);
        note_layout({ImGui::GetWindowPos(), ImGui::GetWindowSize()});
        if (now.closes_menus && finish != ImGui::EndChild)
            ImGui::CloseCurrentPopup();
    }
    return is_open;
}

void end_menu() {
    now.menu_ends.back()();
    now.menu_ends.pop_back();
}

bool begin_popup(const char *name, bool opens) {
    if (opens)
        ImGui::OpenPopup(name);
    return enter_menu(ImGui::BeginPopup(name, ImGuiWindowFlags_NoMove), ImGui::EndPopup);
}

// Makes the menu at least this wide, and gives the row that the next item will fill.
box claim_row(float width) {
    const ImVec2 low = ImGui::GetCursorScreenPos();
    const float room = ImGui::GetContentRegionAvail().x;
    ImGui::Dummy({width, px(item_height)});
    ImGui::SetCursorScreenPos(low);
    return {low, {low.x + std::max(room, width), low.y + px(item_height)}};
}

bool begin_submenu(const char *label) {
    const stamp name = line_of(label);
    const box row = note(label, claim_row(name.size.x + px(50)));
    ImDrawList *parent = ImGui::GetWindowDrawList();
    // ImGui's own arrow is as large as the row.
    ImGui::PushStyleColor(ImGuiCol_Text, white(0));
    const bool is_open = ImGui::BeginMenu((std::string("##") + label).c_str());
    ImGui::PopStyleColor();
    put(name, inset(row, 22, 0), 0, 0, parent);
    put(icon_stamp("M9 6 L15 12 L9 18", px(14)), row, 1, LOOK_DIM, parent);
    return enter_menu(is_open, ImGui::EndMenu);
}

bool begin_choice(const char *label, const char *shown, float width) {
    const ImVec2 low = ImGui::GetCursorScreenPos();
    const box area = note(label, {low, {low.x + px(width), low.y + px(BUTTON_SIDE)}});
    ImDrawList *parent = ImGui::GetWindowDrawList();
    ImGui::SetNextItemWidth(px(width));
    const bool is_open =
        ImGui::BeginCombo((std::string("##") + label).c_str(), "",
                          ImGuiComboFlags_HeightLargest | ImGuiComboFlags_NoArrowButton);
    put(line_of(shown, px(width - 34)), inset(area, 10, 0), 0, 0, parent);
    put(icon_stamp("M6 9 L12 15 L18 9", px(14)), inset(area, 0, 8), 1, LOOK_DIM, parent);
    return enter_menu(is_open, ImGui::EndCombo);
}

bool begin_list(const char *name, extent size) {
    ImGui::BeginChild(name, {px(size.width), px(size.height)}, false,
                      ImGuiWindowFlags_AlwaysUseWindowPadding);
    return enter_menu(true, ImGui::EndChild);
}

bool item(const char *label, const char *keys, int look) {
    // A list may have thousands, and only those in sight are worth shaping.
    const bool in_list = now.menu_ends.back() == ImGui::EndChild;
    if (in_list && !ImGui::IsRectVisible({1, px(item_height)})) {
        ImGui::Dummy({1, px(item_height)});
        return false;
    }
    const stamp name = line_of(label, in_list ? ImGui::GetContentRegionAvail().x - px(30) : 4096);
    const stamp hint = line_of(keys ? keys : "");
    const box row = claim_row(in_list ? 1 : name.size.x + hint.size.x + px(46));
    ImGui::PushID(label);
    ImGui::BeginDisabled(look & LOOK_DISABLED);
    const bool pressed = ImGui::Selectable("", false, 0, {0, px(item_height)});
    note(label, row);
    if (look & LOOK_ON)
        put(icon_stamp("M5 13 L10 18 L19 7", px(14)), inset(row, 2, 0), 0);
    put(name, inset(row, in_list ? 4 : 22, 0), 0, look);
    put(hint, inset(row, 0, 4), 1, LOOK_DIM);
    ImGui::EndDisabled();
    ImGui::PopID();
    return pressed;
}

} // namespace

extern "C" __attribute__((visibility("default"))) const toolkit quincunx_toolkit = {
    QX_VERSION,
    lettering_start,
    start,
    stop,
    begin,
    end,
    draw,
    begin_panel,
    end_panel,
    [](float gap) { ImGui::SameLine(0, px(gap)); },
    [](float x) { ImGui::SameLine(px(PANEL_PADDING + x)); },
    ImGui::Separator,
    text,
    caption,
    [](const char *words) { return line_of(words).size.x / now.scale + 8; },
    button,
    slider,
    tile,
    compass,
    begin_popup,
    begin_submenu,
    begin_choice,
    begin_list,
    item,
    end_menu,
    [] { now.will_close_menus = true; },
    chooser_start,
    chooser_poll,
    chooser_stop};
