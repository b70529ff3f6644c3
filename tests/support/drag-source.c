// A small window from which a file can be dragged, as from a file manager. Its argument is the file's URI.
// It prints a line when the button goes down on it.

#include <gtk/gtk.h>

static void give(GtkWidget *widget, GdkDragContext *drag, GtkSelectionData *data, guint info, guint time, gpointer uri) {
  gtk_selection_data_set_uris(data, (gchar *[]){uri, NULL});
}

static void report(GtkButton *handle, gpointer unused) {
  g_print("held\n");
}

int main(int count, char **arguments) {
  gtk_init(&count, &arguments);
  GtkWidget *window = gtk_window_new(GTK_WINDOW_TOPLEVEL), *handle = gtk_button_new();
  gtk_window_set_title(GTK_WINDOW(window), "Drag source");
  gtk_window_set_default_size(GTK_WINDOW(window), 60, 60);
  gtk_container_add(GTK_CONTAINER(window), handle);
  gtk_drag_source_set(handle, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_source_add_uri_targets(handle);
  g_signal_connect(handle, "drag-data-get", G_CALLBACK(give), arguments[1]);
  g_signal_connect(handle, "pressed", G_CALLBACK(report), NULL);
  gtk_widget_show_all(window);
  gtk_main();
}
