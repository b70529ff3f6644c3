// Puts an Ecotone point list on a Unity terrain as its trees.
//
// Keep this file in a folder named Editor, and the list and its models under Assets. Select the terrain, and choose
// Tools > Ecotone > Import trees. The terrain's own trees are replaced, and Undo brings them back.

using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using UnityEditor;
using UnityEngine;

public static class EcotoneTrees
{
    [MenuItem("Tools/Ecotone/Import trees")]
    static void Import()
    {
        Terrain terrain = Selection.activeGameObject ? Selection.activeGameObject.GetComponent<Terrain>() : null;
        if (!terrain)
        {
            EditorUtility.DisplayDialog("Ecotone", "Select a terrain first.", "OK");
            return;
        }
        string path = EditorUtility.OpenFilePanel("Ecotone point list", "Assets", "csv");
        if (path == "") return;
        string folder = FileUtil.GetProjectRelativePath(Path.GetDirectoryName(path).Replace('\\', '/'));

        var indices = new Dictionary<string, int>();
        var prototypes = new List<TreePrototype>();
        var trees = new List<TreeInstance>();
        foreach (string line in File.ReadLines(path).Skip(1))
        {
            // Only the last cell, the mesh, can hold a comma.
            string[] cells = line.Split(new[] { ',' }, 9);
            string mesh = cells[8].StartsWith("\"") ? cells[8].Substring(1, cells[8].Length - 2).Replace("\"\"", "\"") : cells[8];
            if (!indices.ContainsKey(mesh))
            {
                GameObject prefab = Load(mesh) ?? Load(folder + "/" + mesh);
                indices[mesh] = prefab ? prototypes.Count : -1;
                if (prefab) prototypes.Add(new TreePrototype { prefab = prefab });
                else Debug.LogWarning("Ecotone: there is no asset " + mesh + ", and its trees are left out.");
            }
            if (indices[mesh] < 0) continue;
            float[] own = cells.Skip(1).Take(6).Select(cell => float.Parse(cell, CultureInfo.InvariantCulture)).ToArray();
            trees.Add(new TreeInstance
            {
                position = new Vector3(own[0], own[1], own[2]),
                rotation = own[3],
                widthScale = own[4],
                heightScale = own[5],
                prototypeIndex = indices[mesh],
                color = Color.white,
                lightmapColor = Color.white,
            });
        }
        TerrainData data = terrain.terrainData;
        Undo.RegisterCompleteObjectUndo(data, "Import trees");
        data.SetTreeInstances(new TreeInstance[0], false);
        data.treePrototypes = prototypes.ToArray();
        data.SetTreeInstances(trees.ToArray(), false);
    }

    static GameObject Load(string path)
    {
        return AssetDatabase.LoadAssetAtPath<GameObject>(path);
    }
}
