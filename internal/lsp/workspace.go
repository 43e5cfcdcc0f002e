package lsp

import (
	"cmp"
	"slices"
)

// folders returns the workspace's folders, from the newest field that names any.
func (p initializeParams) folders() []string {
	if folders := localFolders(p.WorkspaceFolders); folders != nil {
		return folders
	}
	if root := cmp.Or(pathOf(p.RootURI), p.RootPath); root != "" {
		return []string{root}
	}
	return nil
}

func localFolders(folders []workspaceFolder) (paths []string) {
	for _, folder := range folders {
		if path := pathOf(folder.URI); path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

// root returns the folder in which a buffer without a file finds its data, or "".
func (s *server) root() string {
	if len(s.folders) == 0 {
		return ""
	}
	return s.folders[0]
}

// changeFolders follows the workspace, and reloads the buffers whose data has moved with it.
func (s *server) changeFolders(params foldersParams) {
	removed := localFolders(params.Event.Removed)
	s.folders = slices.DeleteFunc(s.folders, func(path string) bool { return slices.Contains(removed, path) })
	s.folders = append(s.folders, localFolders(params.Event.Added)...)
	for _, d := range s.documents {
		if pathOf(d.uri) == "" && d.dir != s.root() {
			d.dir = s.root()
			s.load(d)
		}
	}
}
