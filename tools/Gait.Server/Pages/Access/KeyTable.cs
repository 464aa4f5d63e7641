using System.Xml.Linq;
using Gait.Data.Storage;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Gait.Server.Pages.Access;

/// <summary>
/// Keeps the keys of ASP.NET Core's data protection in the database, so a form outlasts a restart and may go to any instance.
/// </summary>
internal sealed class KeyTable(string db) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements()
    {
        using var database = Database.Open(db);
        return [.. database.Session.Read<string>("SELECT xml FROM web_keys").Select(xml => XElement.Parse(xml))];
    }

    public void StoreElement(XElement element, string friendlyName)
    {
        using var database = Database.Open(db);
        database.Session.Execute("INSERT INTO web_keys (name, xml) VALUES ($1, $2)", friendlyName, element.ToString());
    }
}
