namespace GpuPrev;

/// <summary>Notices as shards of format 3 store them: each one's code, status, message and values.</summary>
internal static class StoredNotices
{
    /// <summary>What follows, in a message or among the values.</summary>
    private enum Tag : byte
    {
        Text,
        Number,
        Setting,
        SettingWithValue,
    }

    public static void Write(this BinaryWriter writer, NoticeList notices)
    {
        writer.Write7BitEncodedInt(notices.Count);
        foreach (Notice notice in notices)
        {
            writer.Write(Text.Name(notice.Code));
            writer.Write((byte)notice.Status);
            writer.Write7BitEncodedInt(notice.Message.Parts.Count);
            foreach (object part in notice.Message.Parts)
            {
                WriteItem(writer, part);
            }

            writer.Write7BitEncodedInt(notice.Values.Length);
            foreach ((string name, object value) in notice.Values)
            {
                writer.Write(name);
                WriteItem(writer, value);
            }
        }
    }

    public static NoticeList ReadNotices(this BinaryReader reader)
    {
        Notice ReadNotice() =>
            new(
                Text.Parse<NoticeCode>(reader.ReadString()),
                (Status)reader.ReadByte(),
                Message.FromParts(ReadMany(reader, () => ReadItem(reader))),
                ReadMany(reader, () => (reader.ReadString(), ReadItem(reader)))
            );
        return [.. ReadMany(reader, ReadNotice)];
    }

    private static TItem[] ReadMany<TItem>(BinaryReader reader, Func<TItem> read) =>
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => read())];

    private static void WriteItem(BinaryWriter writer, object item)
    {
        switch (item)
        {
            case string text:
                writer.Write((byte)Tag.Text);
                writer.Write(text);
                break;
            case Mention { Value: { } value } setting:
                writer.Write((byte)Tag.SettingWithValue);
                writer.Write(setting.Name);
                writer.Write(value);
                break;
            case Mention setting:
                writer.Write((byte)Tag.Setting);
                writer.Write(setting.Name);
                break;
            default:
                writer.Write((byte)Tag.Number);
                writer.Write(Convert.ToDouble(item, null));
                break;
        }
    }

    private static object ReadItem(BinaryReader reader) =>
        (Tag)reader.ReadByte() switch
        {
            Tag.Text => reader.ReadString(),
            Tag.Number => reader.ReadDouble(),
            Tag.Setting => Setting(reader.ReadString()),
            _ => Setting(reader.ReadString(), reader.ReadString()),
        };
}
