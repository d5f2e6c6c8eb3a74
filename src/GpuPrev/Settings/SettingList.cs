using System.Collections.Concurrent;
using System.Reflection;

namespace GpuPrev.Settings;

/// <summary>Finds the settings that a type declares.</summary>
internal static class SettingList
{
    private static readonly ConcurrentDictionary<Type, SettingInfo[]> Declared = [];

    /// <summary>In the order of their declarations, with a type's own before those that it inherits.</summary>
    public static SettingInfo[] DeclaredBy(Type type) => Declared.GetOrAdd(type, Find);

    /// <summary>The settings of some new objects, whose values are the defaults.</summary>
    public static SettingInfo[] Of(params object[] owners) =>
        [
            .. owners.SelectMany(
                owner => DeclaredBy(owner.GetType()),
                (owner, setting) => setting with { Default = setting.HidesDefault ? null : setting.ValueIn(owner) }
            ),
        ];

    public static SettingInfo[] Without(this SettingInfo[] settings, params string[] names) =>
        Array.FindAll(settings, setting => !names.Contains(setting.Name));

    public static SettingInfo[] Only(this SettingInfo[] settings, params string[] names) =>
        Array.FindAll(settings, setting => names.Contains(setting.Name));

    /// <summary>For a setting that one command explains in its own way.</summary>
    public static SettingInfo[] Changing(
        this SettingInfo[] settings,
        string name,
        Func<SettingInfo, SettingInfo> change
    ) => Array.ConvertAll(settings, setting => setting.Name == name ? change(setting) : setting);

    /// <exception cref="ArgumentException">A setting is outside its limits.</exception>
    public static void CheckLimits(object owner)
    {
        foreach (SettingInfo setting in DeclaredBy(owner.GetType()))
        {
            setting.Check(setting.ValueIn(owner));
        }
    }

    private static SettingInfo[] Find(Type type)
    {
        const BindingFlags Own =
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        IEnumerable<SettingInfo> own = type.GetProperties(Own)
            .OrderBy(property => property.MetadataToken)
            .Select(SettingInfo.Of)
            .OfType<SettingInfo>();
        return type.BaseType is null ? [] : [.. own, .. DeclaredBy(type.BaseType)];
    }
}
